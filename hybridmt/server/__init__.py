"""The HTTP service, its workbench, and blind pairwise evaluation."""
