"""HTTPS on a site with no domain and no internet: a local certificate authority, and the page that hands it out."""
