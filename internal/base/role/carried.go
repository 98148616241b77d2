package role

// A public type embeds one of these under an unexported alias. Our later stages
// can then ask it for roles, and no exported name has to be promised for that.
type (
	// TableCarrier holds the roles of a row's module.
	TableCarrier struct{ table *Table }
	// PartsCarrier holds the roles of a parameter's bits and values.
	PartsCarrier struct{ parts Parts }
)

// Parts gives the roles within one parameter, and those that others of its axis have for it.
type Parts struct {
	Bits   map[Role]uint32 // such as those of heat
	Values map[int64]Role  // such as that of open-loop commutation

	ScaledBy    []int         // the axis parameters that set its unit
	UsualScale  map[int]int64 // the values that some of those have until the host changes them
	WorkedOutBy []int         // those whose write replaces its value
}

// Carry returns a carrier of a table.
func Carry(t *Table) TableCarrier { return TableCarrier{t} }

func (c *TableCarrier) carriedTable() *Table { return c.table }
func (c *PartsCarrier) carriedParts() *Parts { return &c.parts }

// TableOf returns what the parameters of a row's module are for: on its model,
// or else on the models that fit its traffic. Every intact row has a table.
func TableOf(row interface{ carriedTable() *Table }) *Table { return row.carriedTable() }

// PartsOf returns the roles within a parameter.
func PartsOf(parameter interface{ carriedParts() *Parts }) *Parts { return parameter.carriedParts() }
