"""Maximum flow by pushing and relabelling."""
