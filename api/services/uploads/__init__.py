"""Files from labs, surveyors and rigs: kept, previewed, imported and withdrawn."""
