"""Seeded trees."""
import random


def balanced(fan, depth, seed=1):
    """Leaves from 1 to 20, as in Table II of Sud, Fisher and Lee."""
    draw = random.Random(seed).uniform
    level = [{"value": round(draw(1, 20), 3)} for _ in range(fan ** depth)]
    for _ in range(depth):
        named = [{"name": f"n{i % fan}", **node} for i, node in enumerate(level)]
        level = [{"children": named[i:i + fan]} for i in range(0, len(named), fan)]
    return level[0]


def flat(count, seed=1):
    """One group whose values have a long tail, as the sizes of files do."""
    draw = random.Random(seed).lognormvariate
    return {"children": [{"name": f"n{i}", "value": round(draw(5, 1.2), 3)} for i in range(count)]}
