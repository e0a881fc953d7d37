"""Programs shaped for a pipeline: for TNA, and for v1model within the limits of a Tofino."""

from p4conform.generate.pipelined.program import pipeline_case

__all__ = ["pipeline_case"]
