"""The problems whose answer is one flow: minimum cost, maximum flow and transportation."""
