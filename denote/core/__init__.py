"""Terms, rules, equations and the engines that run them, for any language."""
