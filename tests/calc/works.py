"""The tables of every kind of work but the pits."""

from tests.calc.cement import tables as cement
from tests.calc.estimates import tables as estimates
from tests.calc.excavation import tables as excavation
from tests.calc.lab import tables as lab
from tests.calc.load_tests import tables as load_tests
from tests.calc.monitoring import tables as monitoring
from tests.calc.shallow import tables as shallow

TABLES = (cement, estimates, excavation, lab, load_tests, monitoring, shallow)
