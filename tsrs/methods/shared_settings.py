"""The settings that several methods have, so that one flag and one control serves them all."""

from functools import partial

from tsrs.dependence.tapers import BLOCK_WEIGHTS
from tsrs.settings import setting

length_setting = partial(setting, None, low=1, offered=(1, 10**9))
order_setting = partial(setting, None, low=0, title="AR order", offered=(0, 500))
weights_setting = partial(setting, "flat", options=BLOCK_WEIGHTS)
