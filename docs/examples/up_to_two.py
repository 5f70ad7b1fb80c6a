from axiomcheck import Funded, Number, minimum, satisfaction


@satisfaction
def up_to_two(got: Funded) -> Number:
    """The number of her approved items that are funded, but at most 2."""
    return minimum(got.count, 2)
