import { LocationProvider, Route, Router, useLocation } from "preact-iso";
import { AccountPage } from "./pages/AccountPage";
import { QueuePage } from "./pages/QueuePage";
import { AdministratorPage, SignInPage } from "./pages/SignInPage";
import { SitePages } from "./pages/SitePages";
import { SitesPage } from "./pages/SitesPage";
import { useLoaded } from "./state/hooks";
import { loadSession, me, session } from "./state/session";
import { Loading } from "./ui/notices";

export function App() {
  return <LocationProvider>{session.value ? <Pages /> : <Starting />}</LocationProvider>;
}

function Starting() {
  return <Loading problems={useLoaded("session", loadSession).problems} />;
}

function Pages() {
  if (useLocation().path === "/administrator") return <AdministratorPage />;
  if (!me.value) return <SignInPage />;
  return (
    <Router key={me.value.login}>
      <Route path="/sites/:code/:page?" component={SitePages} />
      <Route path="/account" component={AccountPage} />
      <Route path="/queue" component={QueuePage} />
      <Route default component={SitesPage} />
    </Router>
  );
}
