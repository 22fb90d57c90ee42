"""Where a figure's curves and texts go, and what lies under the pointer."""
