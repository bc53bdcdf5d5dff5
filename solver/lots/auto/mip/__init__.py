"""The models that `auto` uses: the whole plant for a bound, and parts of it to improve a plan."""
