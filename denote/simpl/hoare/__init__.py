"""The axiomatic style: Hoare logic."""
