"""Drawing a network: what to show (figures), where it goes (scene), and how it is painted."""
