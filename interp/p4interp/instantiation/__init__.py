"""Instantiation: fixes every instance, its type arguments and its control-plane name."""

from p4interp.instantiation.evaluate import instantiate
from p4interp.instantiation.instances import Instance, InstanceRef, Instantiated

__all__ = ["Instance", "InstanceRef", "Instantiated", "instantiate"]
