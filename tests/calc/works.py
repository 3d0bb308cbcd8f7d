"""The tables of every kind of work but the pits."""

from tests.calc.rules.cement import tables as cement
from tests.calc.rules.estimates import tables as estimates
from tests.calc.rules.excavation import tables as excavation
from tests.calc.rules.lab import tables as lab
from tests.calc.rules.load_tests import tables as load_tests
from tests.calc.rules.monitoring import tables as monitoring
from tests.calc.rules.shallow import tables as shallow

TABLES = (cement, estimates, excavation, lab, load_tests, monitoring, shallow)
