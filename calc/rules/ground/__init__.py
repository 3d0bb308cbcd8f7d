"""The soil: its profiles and soundings, and what is forecast from them."""
