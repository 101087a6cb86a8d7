"""From read answers to verdicts. No topic is known here.

A sheet goes one way: `comparing` finds its right parts, `search` the likeliest story of the rest, from `faults`
weighed by `likelihood`, `story_marking` the verdicts that this story gives, and `scoring` their credit and words.
"""
