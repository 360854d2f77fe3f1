"""From a need to a few designs: many are screened as arrays, and the best go through the pipeline.

`teeth` and `nearest` propose the teeth of whole trains. `sizing` finds the least module for each style and width of a
stage, `options` keeps the best of those, and `trains` joins them. `rounds` repeats that about the best trains, and
`by_ratio` goes through the teeth in the order of their errors. `proof` plans one train in full, and `shortlist` chooses
which to plan. `limits` finds what must give if none passes.
"""
