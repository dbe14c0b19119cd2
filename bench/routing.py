"""Two-qubit gates after Qiskit's layout and routing on IBM's fake back ends."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Protocol

from qiskit import QuantumCircuit, generate_preset_pass_manager
from qiskit.transpiler import PassManager, Target
from qiskit_ibm_runtime import fake_provider

from bench.cache import remembered
from bench.targets import Cost

DEVICES = ("FakeKingston", "FakeMiami")
OPTIONS = {"optimization_level": 2, "seed_transpiler": 1, "qubits_initially_zero": False}


class Oracle(Protocol):
    @property
    def file(self) -> Path: ...

    @property
    def cost(self) -> Cost: ...

    def circuit(self) -> QuantumCircuit: ...

    def is_right(self) -> bool: ...


def fewest_cz(oracles: Iterable[Oracle], device: str) -> tuple[int, str] | None:
    """The least CZ count among the right oracles that fit the device, and whose it is."""
    best = None
    for oracle in sorted(oracles, key=lambda oracle: oracle.cost.cx):
        if best and oracle.cost.cx >= best[0]:
            break  # routing only adds gates
        if oracle.cost.qubits <= _target(device).num_qubits:
            cz = _routed_cz(oracle, device)
            if (not best or cz < best[0]) and oracle.is_right():
                best = cz, oracle.cost.by
    return best


def _routed_cz(oracle: Oracle, device: str) -> int:
    def route() -> int:
        return _pass_manager(device).run(oracle.circuit()).count_ops().get("cz", 0)

    return remembered(route, device, str(OPTIONS), oracle.file)


@cache
def _target(device: str) -> Target:
    return getattr(fake_provider, device)().target


@cache
def _pass_manager(device: str) -> PassManager:
    return generate_preset_pass_manager(target=_target(device), **OPTIONS)
