"""Computing outcomes, from three items to a city."""
