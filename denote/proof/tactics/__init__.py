"""The choice of lemmas, instances and measures. A fault here can lose a proof, but not make one."""
