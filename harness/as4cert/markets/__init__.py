"""One package for each market, named after its profile. `as4cert.extension` finds its parts."""
