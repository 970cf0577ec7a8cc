"""Is the physics right? Limits, closed forms, identities, ray shooting and the promise."""
