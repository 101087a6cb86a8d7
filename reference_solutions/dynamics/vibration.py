"""Free and forced vibration: M·a + C·v + K·u = F(t)."""

from typing import ClassVar

from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.dynamics import checks
from reference_solutions.dynamics.integration import add_central_difference, add_newmark, add_start
from reference_solutions.dynamics.modes import add_modes
from reference_solutions.dynamics.superposition import add_modal_terms, add_superposition
from reference_solutions.dynamics.systems import System, add_damping, add_system
from reference_solutions.dynamics.tables import Vibration
from reference_solutions.steps.chain import Chain


class Dynamics(Vibration):
    partly_exact: ClassVar[bool] = True

    def system(self, numbers: Arithmetic) -> System:
        return add_system(Chain(), self, numbers)

    def default_ask(self, chain: Chain) -> tuple[str, ...]:
        if self.method == "newmark":
            return "acc_0", "K_eff", "u_steps"
        if self.method == "central-difference":
            return "dt_crit", "acc_0", "u_prev", "M_eff", "u_steps"
        return ("omega", "modes", "u_steps") if self.method else ("omega", "modes")

    def check_model(self, numbers: Arithmetic) -> None:
        checks.check_model(self, numbers)

    def warnings(self, numbers: Arithmetic) -> list[str]:
        return checks.instabilities(self, numbers)

    def chain(self, numbers: Arithmetic) -> Chain:
        chain = Chain()
        system = add_system(chain, self, numbers)
        add_modes(chain, system, self.normalise, numbers)
        add_damping(chain, self, system, numbers)
        add_modal_terms(chain, self, system, numbers)
        add_start(chain, self, system, numbers)
        methods = {
            "newmark": add_newmark,
            "central-difference": add_central_difference,
            "modal": add_superposition,
        }
        if self.method:
            methods[self.method](chain, self, system, numbers)
        return chain
