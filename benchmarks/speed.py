"""How much faster than real time the simulator runs.

python benchmarks/speed.py
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from groundstation.boat import read_boat
from groundstation.pond import demo_pond
from groundstation.sim import Scenario, Simulator
from groundstation.survey import Job, plan, sail


class Unwatched:
    def tell(self, text: str) -> None: ...

    def show(self, step: str, done: int, total: int) -> None: ...

    def interruptions(self) -> int:
        return 0


def whole_demo(folder: Path) -> tuple[float, float]:
    """Start-up, planning, sailing, drawing the pictures, counting and the report."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "groundstation", "demo", "--data", str(folder), "--json"]
    result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return result["duration_s"], time.perf_counter() - started


def sailing(folder: Path) -> tuple[float, float]:
    """The same voyage, with the ground station following it and the camera drawing its pictures."""
    pond, boat, scenario = demo_pond(), read_boat(), Scenario()
    job = Job(pond, plan(pond, boat, stations=64, seed=scenario.seed), boat, folder)
    with Simulator(pond, pond.frame.to_metres(*job.plan.launch), boat, scenario) as simulator:
        started, launched_s = time.perf_counter(), simulator.now_s()
        sail(simulator, job, Unwatched())
        return simulator.now_s() - launched_s, time.perf_counter() - started


def main() -> None:
    print("| Run | Simulated, s | Taken, s | Times real time |\n| --- | --- | --- | --- |")
    for run in (whole_demo, sailing):
        with tempfile.TemporaryDirectory() as folder:
            simulated_s, taken_s = run(Path(folder))
        print(f"| {run.__name__.replace('_', ' ')} | {simulated_s:.0f} | {taken_s:.1f} | {simulated_s / taken_s:.0f} |")


if __name__ == "__main__":
    main()
