"""The calculators put to work on a site: targets, capacities as built, and forecasts."""
