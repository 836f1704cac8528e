"""`[sweep]`: every design of a grid or of a Sobol sample, streamed to the store in chunks."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.grid import Box, box_shape, boxes, cut, mesh, shape_of
from optimizer.engine.job import Job, Plan, refuse_too_many
from optimizer.engine.layout import Layout, grid_layout, sample_layout
from optimizer.engine.tally import combine, count_block, summarise, tally_length
from optimizer.models.values import Values, at_most
from optimizer.results.chunks import add_tally, encode_chunk, read_tally, write_chunk
from optimizer.results.fields import field_of, stored_values
from optimizer.results.result import TALLY
from optimizer.results.store import add_array, consolidate, write_fields
from optimizer.study.problem import Problem
from optimizer.text import size_text

SIZE_SAMPLE = 30_000
"""Designs that are compressed to foretell a result's size."""

Chunk = tuple[dict[str, bytes], NDArray[np.float64]]


def plan(problem: Problem) -> Plan:
    if samples := getattr(problem.settings, "samples", None):
        refuse_too_many(samples, "Lower `samples`.")
        return streamed(problem, sample_layout(problem, samples))
    count = math.prod(len(it.grid) for it in problem.variables)
    refuse_too_many(count, "Take wider steps, or set `samples` under [sweep] to draw a part of them.")
    return streamed(problem, grid_layout(problem))


def streamed(problem: Problem, layout: Layout) -> Plan:
    size = _expected_size(problem, layout)
    announcement = f"{layout.count:,} designs; the result will take about {size_text(size)}."
    return Plan("samples" if layout.sampled else "grid", announcement, partial(_solve, layout), size)


def _expected_size(problem: Problem, layout: Layout) -> int:
    """The uncompressed size, times what compression leaves of one small box."""
    small = replace(layout, chunk=box_shape(layout.shape, SIZE_SAMPLE))
    starts = [
        0 if layout.sampled else (n // side // 2) * side
        for n, side in zip(small.shape, small.chunk, strict=True)
    ]
    box = tuple(slice(start, start + side) for start, side in zip(starts, small.chunk, strict=True))
    files, _ = _chunk(small, problem, (0, box))
    size = 0.0
    for field, content in zip(layout.fields, files.values(), strict=True):
        share = math.prod(layout.along(field, small.chunk)) / math.prod(layout.along(field, layout.shape))
        size += len(content) / share + 1000
    return round(size)


def _solve(layout: Layout, job: Job) -> dict[str, Any]:
    problem, store = job.problem, job.destination.store
    chunks = list(enumerate(boxes(layout.shape, layout.chunk)))
    if not (store / TALLY / "zarr.json").exists():
        if not layout.sampled:
            write_fields(
                store, ((field_of(it.input, (it.name,)), it.shown(it.grid)) for it in problem.variables)
            )
        for field in layout.fields:
            add_array(store, field, layout.along(field, layout.shape), layout.along(field, layout.chunk))
        consolidate(store)
        add_tally(store, len(chunks), tally_length(problem))
    done = np.isfinite(read_tally(store)[:, 0])
    job.progress.stage("Sweeping", len(chunks), int(done.sum()))
    job.each(
        partial(_chunk, layout),
        (chunk for chunk in chunks if not done[chunk[0]]),
        lambda chunk, answer: write_chunk(store, chunk[0], *answer),
    )
    return summarise(problem, read_tally(store))


def _chunk(layout: Layout, problem: Problem, task: tuple[int, Box]) -> Chunk:
    """Evaluate one chunk, block by block, and compress it. Verdicts are reached in double precision."""
    axes = layout.axes(problem, task[1])
    shape = shape_of(axes)
    items = {**problem.model.input, **problem.stored}
    # A buffer has every dimension, with length 1 where its field has none.
    spans = {it.name: [dim in it.dims for dim in layout.dims] for it in layout.fields}
    buffers = {it.name: np.empty(np.where(spans[it.name], layout.chunk, 1), it.dtype) for it in layout.fields}
    for field in layout.fields:
        if layout.along(field, shape) != layout.along(field, layout.chunk):  # a chunk at an edge
            buffers[field.name].fill(field.fill)
    tallies = []
    for block in boxes(shape, box_shape(shape, layout.designs_per_call)):
        points = mesh(cut(axes, block))
        evaluation = problem.evaluate(points)
        raw = {name: points[name] if name in points else problem.read(evaluation, name) for name in buffers}
        with np.errstate(over="ignore"):
            for name, buffer in buffers.items():
                place = tuple(
                    part if has else slice(None) for part, has in zip(block, spans[name], strict=True)
                )
                buffer[place] = stored_values(items[name], raw[name])
                if name.startswith("u_") and buffer.dtype == np.float32:
                    _keep_failing(buffer[place], raw[name])
        tallies.append(count_block(problem, points, evaluation, raw["feasible"]))
    index = tuple(part.start // side for part, side in zip(task[1], layout.chunk, strict=True))
    files = dict(encode_chunk(it.name, layout.along(it, index), buffers[it.name]) for it in layout.fields)
    return files, combine(problem, np.array(tallies))


def _keep_failing(stored: NDArray[np.float32], utilisation: Values) -> None:
    """Single precision would turn a failing 1.00000003 into a passing 1."""
    if (tied := stored == 1).any():
        stored[tied & ~at_most(utilisation, 1.0)] = np.nextafter(np.float32(1), np.float32(2))
