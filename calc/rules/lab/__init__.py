"""What the lab finds: strengths of soil-cement and concrete, and the compacted zone."""
