"""The stud formulas that `beam` and `floor` use and `stud` does not."""

import numpy as np
import pytest

from optimizer.models.connectors import headed

STUD = {"d": 19, "h_sc": 100, "f_u": 450, "f_ck": 25, "E_cm": 31_000, "gamma_V": 1.25, "gamma_Vc": 1.25}
STRONG = {"f_u": 600, "f_ck": 50, "E_cm": 37_000}


@pytest.mark.parametrize(
    ("change", "P_Rd"),
    [  # By hand from (6.18) to (6.21).
        pytest.param({}, 73.7, id="concrete governs"),
        pytest.param({"gamma_Vc": 1.5}, 61.4, id="its own partial factor"),
        pytest.param({"h_sc": 66.5}, 66.4, id="short stud"),
        pytest.param(STRONG, 90.7, id="f_u capped at 500"),
        pytest.param(STRONG | {"solid": False}, 81.7, id="at 450 with a deck"),
    ],
)
def test_solid_resistance(change, P_Rd):
    assert headed.solid_resistance(**STUD | {"solid": True} | change) == pytest.approx(P_Rd, abs=0.05)


def test_only_uk_pairs_in_trapezoidal_ribs_are_cut():
    uk, n_r, reentrant = np.array([[1, 2, 0], [0, 2, 0], [1, 1, 0], [1, 2, 1]]).T
    assert list(headed.pair_factor(uk=uk == 1, n_r=n_r, reentrant=reentrant == 1)) == [0.7, 1, 1, 1]


def test_spacing_is_rounded_up_to_whole_ribs():
    assert list(headed.spacing_in_ribs(e_L=np.array([1e-12, 150, 207, 208]), b_s=207)) == [207, 207, 207, 414]


def test_the_head_weighs_half_a_diameter_of_shank():
    assert headed.stud_mass(d=20, h_sc=90, head=True) == pytest.approx(0.2466, abs=5e-5)
