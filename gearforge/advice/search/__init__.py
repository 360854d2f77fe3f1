"""From a need to a few designs: many are screened as arrays, and the best go through the pipeline.

`teeth` and `nearest` propose the teeth of whole trains. `sizing` finds the least module for each style and width of
every stage, and `trains` joins those. `rounds` repeats that about the best, `proof` plans one train in full, and
`shortlist` chooses which to plan. `limits` finds what must give if there is none.
"""
