"""Searches with a phase oracle from qsmtc inside Qiskit's own grover_operator, without noise.

python examples/qiskit_grover.py examples/formulas/factor15.smt2
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.circuit.library import grover_operator
from qiskit_aer import AerSimulator

SHOTS = 1000


def compile_oracle(formula: Path) -> tuple[QuantumCircuit, dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        oracle, report = Path(folder, "oracle.qasm"), Path(folder, "report.json")
        if status := subprocess.run(["qsmtc", formula, "-o", oracle, "--report", report]).returncode:
            sys.exit(status)  # qsmtc has said why
        return qasm3.load(oracle), json.loads(report.read_text())


def search(oracle: QuantumCircuit, inputs: int, solutions: int) -> QuantumCircuit:
    searched = list(range(inputs))
    # By default grover_operator reflects the ancillas too, which ruins the search.
    step = grover_operator(oracle, reflection_qubits=searched)
    rounds = math.floor(math.pi / (4 * math.asin(math.sqrt(solutions / 2**inputs))))
    circuit = QuantumCircuit(oracle.num_qubits, inputs)
    circuit.h(searched)
    for _ in range(rounds):
        circuit.compose(step, inplace=True)
    circuit.measure(searched, searched)
    return circuit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("formula", type=Path)
    oracle, report = compile_oracle(parser.parse_args().formula)
    if not report.get("solutions"):
        sys.exit("the formula has no solution, or too many bits to count them")

    simulator = AerSimulator(seed_simulator=1)
    circuit = transpile(search(oracle, report["inputs"], report["solutions"]), simulator)
    counts = simulator.run(circuit, shots=SHOTS).result().get_counts()
    for key, count in sorted(counts.items(), key=lambda item: -item[1])[:8]:
        bits = key[::-1]  # Qiskit writes bit 0 rightmost
        values = {v["name"]: sum(int(bits[q]) << i for i, q in enumerate(v["qubits"])) for v in report["variables"]}
        print(f"{count / SHOTS:6.1%} ", *(f"{name}={value}" for name, value in values.items()))


if __name__ == "__main__":
    main()
