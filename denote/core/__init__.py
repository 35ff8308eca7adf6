"""Terms, rules, equations and the engines that run them. Nothing here names a language."""
