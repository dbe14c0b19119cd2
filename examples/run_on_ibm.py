"""Takes a formula to decoded answers: qsmtc, Qiskit's preset pass manager, Sampler, qsmtc decode.

    python examples/run_on_ibm.py examples/formulas/factor15.smt2 --iterations 1

Runs on a local simulation of an IBM device unless --backend names a real one. Other options go to qsmtc.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from qiskit import QuantumCircuit, generate_preset_pass_manager, qasm2
from qiskit.providers import BackendV2
from qiskit_ibm_runtime import QiskitRuntimeService, Sampler
from qiskit_ibm_runtime.fake_provider import FakeKingston
from qiskit_ibm_runtime.utils import validate_isa_circuits


def qsmtc(*arguments: str | Path) -> None:
    if status := subprocess.run(["qsmtc", *arguments]).returncode:
        sys.exit(status)  # qsmtc has said why


def sample(circuit: QuantumCircuit, backend: BackendV2, shots: int) -> dict[str, int]:
    routed = generate_preset_pass_manager(backend=backend, seed_transpiler=1).run(circuit)
    validate_isa_circuits([routed], backend.target)
    print(f"{routed.num_nonlocal_gates()} two-qubit gates after routing on {backend.name}", flush=True)
    return Sampler(backend).run([routed], shots=shots).result()[0].data.meas.get_counts()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("formula", type=Path)
    parser.add_argument("--backend", metavar="NAME", help="a device of your saved IBM Quantum account")
    parser.add_argument("--shots", type=int, default=1000)
    args, options = parser.parse_known_args()

    with tempfile.TemporaryDirectory() as folder:
        program, counts = Path(folder, "grover.qasm"), Path(folder, "counts.json")
        qsmtc(args.formula, "--emit", "grover", "--qasm", "2", *options, "-o", program)
        circuit = qasm2.load(program)
        if not circuit.num_clbits:
            sys.exit("nothing is left to search; `qsmtc solve` prints the answer")
        backend = QiskitRuntimeService().backend(args.backend) if args.backend else FakeKingston()
        counts.write_text(json.dumps(sample(circuit, backend, args.shots)))
        qsmtc("decode", args.formula, program, counts)


if __name__ == "__main__":
    main()
