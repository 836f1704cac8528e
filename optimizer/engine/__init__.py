"""How a study is answered: sweep, optimise, sensitivity and scatter, on dask."""
