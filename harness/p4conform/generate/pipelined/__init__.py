"""Programs shaped for a pipeline: for TNA, and for v1model within the limits of a Tofino."""
