"""Passes a named tuple of arrays between kernels as one pointer.

numba would spread it into more than a hundred arguments, so that every call would have to be
pasted into its caller to be fast, and the first search would be slow to compile.
"""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


class Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


@lower_getattr_generic(Reference)
def _load_field(_context: Any, builder: Any, reference: Reference, value: Any, name: str) -> Any:
    return builder.load(
        cgutils.gep_inbounds(builder, value, 0, reference.target.fields.index(name))
    )


@intrinsic
def by_reference(_typing: Any, fields: Any) -> Any:
    """Valid until the calling kernel returns. Only for lean kernels: nothing is counted."""

    def point(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return Reference(fields)(fields), point
