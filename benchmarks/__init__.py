"""How fast as4cert is, each figure beside a yardstick from the same run. See docs/speed.md."""
