% What a user of the module stack can see: a type and its operations, but not its constructors.

sig stack.

kind stack  type -> type.

% `exportdef` says that stack.mod defines these in full: no other module may add clauses to them.
exportdef empty  stack A -> o.
exportdef push   A -> stack A -> stack A -> o.
exportdef pop    stack A -> A -> stack A -> o.
