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


def leaves(tree):
    children = tree.get("children")
    return [leaf for child in children for leaf in leaves(child)] if children else [tree]


def mutate(tree, draw):
    """A dashboard's next update: values drift, and in some groups a leaf comes or goes."""
    if "children" not in tree:
        tree["value"] = min(500, max(0.2, tree["value"] * draw.lognormvariate(0, 0.15)))
        return
    children = tree["children"]
    if "value" in children[0] and draw.random() < 0.2:
        if len(children) > 3 and draw.random() < 0.5:
            del children[draw.randrange(len(children))]
        else:
            children.append({"name": f"x{draw.getrandbits(40)}", "value": draw.uniform(1, 20)})
    for child in children:
        mutate(child, draw)
