"""The target file, the keys that it names, and the lab that `init` sets up."""
