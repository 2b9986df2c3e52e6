"""Steps that one market alone needs. They are loaded only for a run of that profile."""
