import { LocationProvider, Route, Router, useLocation } from "preact-iso";
import { CalculatorsPage } from "./calculators/CalculatorsPage";
import { LimitSetsPage } from "./limits/LimitSetsPage";
import { NoticesPage } from "./notices/NoticesPage";
import { AccountPage } from "./pages/AccountPage";
import { QueuePage } from "./pages/QueuePage";
import { AdministratorPage, JoinPage, SignInPage } from "./pages/SignInPage";
import { SitePages } from "./pages/SitePages";
import { SitesPage } from "./pages/SitesPage";
import { useLoaded } from "./state/hooks";
import { me, resumeSession, session } from "./state/session";
import { Loading } from "./ui/notices";

export function App() {
  return <LocationProvider>{session.value ? <Pages /> : <Starting />}</LocationProvider>;
}

function Starting() {
  return <Loading problems={useLoaded("session", resumeSession).problems} />;
}

function Pages() {
  const { path } = useLocation();
  if (path === "/administrator") return <AdministratorPage />;
  if (path === "/join") return <JoinPage />;
  if (!me.value) return <SignInPage />;
  return (
    <Router key={me.value.login}>
      <Route path="/sites/:code/:page?" component={SitePages} />
      <Route path="/account" component={AccountPage} />
      <Route path="/calculators/:name?" component={CalculatorsPage} />
      <Route path="/limit-sets/:id?" component={LimitSetsPage} />
      <Route path="/notices" component={NoticesPage} />
      <Route path="/queue" component={QueuePage} />
      <Route default component={SitesPage} />
    </Router>
  );
}
