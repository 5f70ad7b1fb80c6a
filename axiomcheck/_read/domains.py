"""The form of a domain: a condition on an election of any size."""

from axiomcheck._define.claims import checked_condition
from axiomcheck._define.domains import Domain
from axiomcheck._ir.nodes import Node
from axiomcheck._model.calls import per_call
from axiomcheck._read.cross_check import compare_domain
from axiomcheck._read.declining import or_unread
from axiomcheck._trace.election import ElectionTracer
from axiomcheck._trace.numbers import condition_node
from axiomcheck._trace.state import Trace
from axiomcheck._trace.tracing import traced


@per_call
def read_domain(domain: Domain) -> Node:
    return or_unread(domain, lambda: _read(domain))


def _read(domain: Domain) -> Node:
    def inside(trace: Trace) -> Node:
        result = trace.prepared(domain.function)(ElectionTracer())
        return condition_node(checked_condition(result, "a domain's result"))

    form = traced([domain.function], lambda trace: trace.merged(lambda: inside(trace)))
    compare_domain(domain, form)
    return form
