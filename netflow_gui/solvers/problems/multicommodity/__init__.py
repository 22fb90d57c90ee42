"""Many commodities on one network: what Jewell's method and `auto` share, and `auto` itself."""
