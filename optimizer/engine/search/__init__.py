"""The search for an optimum: enumerate what is discrete, bisect what is monotone, and search the rest."""
