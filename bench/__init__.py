"""How fast aelens is, beside its peers. Run it with ./dev bench."""
