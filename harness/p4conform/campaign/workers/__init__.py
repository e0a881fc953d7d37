"""Where the tasks of a run are carried out: processes on this machine, or a Dask cluster."""
