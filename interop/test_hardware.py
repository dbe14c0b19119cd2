"""The path to a device, on fake IBM back ends only."""

import os
import re
import sys

import pytest
from qiskit import generate_preset_pass_manager, qasm3
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime.fake_provider import FakeKingston
from qiskit_ibm_runtime.utils import validate_isa_circuits

from interop.solutions import marked_states
from interop.tools import FORMULAS, QSMTC, FailedError, run


@pytest.fixture(scope="module")
def noisy_counts():
    backend = FakeKingston()
    simulator = AerSimulator.from_backend(backend, seed_simulator=1)
    # Scheduling adds the delays during which idle qubits decay.
    manager = generate_preset_pass_manager(backend=backend, seed_transpiler=1, scheduling_method="alap")

    def sample(program):
        routed = manager.run(qasm3.load(program))
        validate_isa_circuits([routed], backend.target)
        return {int(key, 2): n for key, n in simulator.run(routed, shots=2000).result().get_counts().items()}

    return sample


@pytest.mark.parametrize("name", ["paper_eval", "sudoku2", "sat_4_8", "factor15"])
def test_one_round_survives_noise(compiled, noisy_counts, name):
    program, report = compiled(FORMULAS[name], "--emit grover --iterations 1")
    assert report["cx"] <= 60
    counts, marked = noisy_counts(program), marked_states(FORMULAS[name], report)
    rarest_solution = min(counts.get(state, 0) for state in marked)
    assert rarest_solution > max(count for state, count in counts.items() if state not in marked)


@pytest.fixture
def example(monkeypatch):
    monkeypatch.setenv("PATH", str(QSMTC.parent), prepend=os.pathsep)
    return lambda script, *arguments: run(sys.executable, f"examples/{script}", *arguments)


def test_run_on_ibm_decodes_the_answer(example):
    output = example("run_on_ibm.py", FORMULAS["factor15"], "--iterations", "1")
    assert re.match(r"\d+ two-qubit gates after routing on fake_kingston\n", output)
    assert re.findall(r"#b\d+", output)[:2] == ["#b11", "#b101"]


def test_run_on_ibm_stops_where_qsmtc_does(example, saved):
    with pytest.raises(FailedError, match="formula.smt2:1:9: error") as failure:
        example("run_on_ibm.py", saved("(assert x)"))
    assert failure.value.status == 2


def test_qiskit_grover_finds_the_solutions(example):
    first, second = (line.split() for line in example("qiskit_grover.py", FORMULAS["factor143"]).splitlines()[:2])
    assert sorted([first[1:], second[1:]]) == [["p=11", "q=13"], ["p=13", "q=11"]]
    assert float(first[0].rstrip("%")) + float(second[0].rstrip("%")) > 95
