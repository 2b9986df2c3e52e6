"""The pytest side: catalogue, scenario outcomes and verdicts."""
