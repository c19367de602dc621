"""The pool, the cluster, and the steps that they run."""
