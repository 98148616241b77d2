package diff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
)

// placing is where one order falls among the moves of one axis, in one run.
type placing struct {
	run   string
	order *orderPlaces
	axis  *movingAxis
	placesAmong
}

func placingOf(run string, o *orderPlaces, axis *movingAxis) placing {
	p := placing{run: run, order: o, axis: axis}
	if among := o.among[axis.Axis]; among != nil { // or else it came only before the first move
		p.placesAmong = *among
	}
	return p
}

// comparePlaces finds the module's orders that both runs send, but elsewhere
// among the moves. It tells of one for each output, setting or axis.
func (c *comparison) comparePlaces(a, b *places) {
	if a.full || b.full {
		return
	}
	for _, in := range a.ordersTo(c.a.described()) {
		inA, inB := a.orders[order{c.a.described(), in}], b.orders[order{c.b.described(), in}]
		k := keyOfOrder(in)
		if inB == nil || c.told[k] || inA.isMove != inB.isMove {
			continue
		}
		for _, axis := range a.axes {
			counterpart := b.axisOf(c.counterparts[axis.Module], axis.Number)
			isExplained := axis.Module == c.a.described() && c.told[key{Kind: activity.MotionCommand, Motor: uint8(axis.Number)}]
			if counterpart == nil || isExplained {
				continue
			}
			if how := c.displacement(placingOf("A", inA, axis), placingOf("B", inB, counterpart)); how != "" {
				c.add("order", fmt.Sprintf("%s changes its place among the moves of %s: %s", in, c.titleOf(axis.Axis), how))
				c.told[k] = true
				break
			}
		}
	}
}

func (c *comparison) titleOf(axis *machine.Axis) string {
	if axis.Module == c.a.described() {
		return c.axisTitle(axis.Number)
	}
	return fmt.Sprintf("%s at address %d", axis.Module.AxisTitle(axis.Number), axis.Module.Address)
}

func (p *places) ordersTo(m *machine.Module) (list []instruction) {
	for o := range p.orders {
		if o.module == m {
			list = append(list, o.instruction)
		}
	}
	slices.SortFunc(list, compareInstructions)
	return list
}

func compareInstructions(x, y instruction) int {
	return cmp.Or(cmp.Compare(x.Opcode, y.Opcode), cmp.Compare(x.Motor, y.Motor), cmp.Compare(x.Type, y.Type), cmp.Compare(x.Value, y.Value))
}

// axisOf returns an axis that has moved, or nil. The module may be nil.
func (p *places) axisOf(m *machine.Module, number int) *movingAxis {
	for _, axis := range p.axes {
		if axis.Module == m && axis.Number == number {
			return axis
		}
	}
	return nil
}

// displacement says how an order's place differs, or returns "".
func (c *comparison) displacement(a, b placing) string {
	if a.order.isMove {
		return c.otherTurn(a, b)
	}
	return cmp.Or(a.ownPlace(b), b.ownPlace(a), a.ownSpacing(b), b.ownSpacing(a), c.otherCount(a, b))
}

// otherTurn is for a move. Axes that work on their own meet anywhere, so it
// counts only if the runs have no place in common.
func (c *comparison) otherTurn(a, b placing) string {
	for move := range a.after {
		if b.after[move] != nil {
			return ""
		}
	}
	areWhole := c.sameLength && !c.beginsElsewhere
	return cmp.Or(a.placeNotIn(b, areWhole), b.placeNotIn(a, areWhole))
}

// ownPlace finds a move after which the order comes as it never does in the other run.
func (p placing) ownPlace(other placing) string {
	if how := p.placeNotIn(other, false); how != "" {
		return how
	}
	for _, move := range p.movesBefore() {
		at, its := p.after[move], other.after[move]
		if its != nil && at.during && !at.afterEnd && its.afterEnd && !its.during {
			return fmt.Sprintf("%s sends it while %s is under way (frame %d), and %s once that has ended", p.run, move, at.frame, other.run)
		}
	}
	return ""
}

// placeNotIn passes over the other run's last move unless that run is whole, since the order may have been still to come.
func (p placing) placeNotIn(other placing, isWhole bool) string {
	for _, move := range p.movesBefore() {
		hadTheChance := other.axis.left[move] || isWhole && other.axis.last == move
		if other.after[move] == nil && hadTheChance {
			return fmt.Sprintf("only %s sends it after %s (frame %d)", p.run, move, p.after[move].frame)
		}
	}
	return ""
}

// movesBefore returns those after which the order had an effect, the earliest first.
func (p placing) movesBefore() []instruction {
	moves := slices.DeleteFunc(slices.Collect(maps.Keys(p.after)), func(move instruction) bool { return p.after[move].frame == 0 })
	slices.SortFunc(moves, func(x, y instruction) int { return cmp.Compare(p.after[x].frame, p.after[y].frame) })
	return moves
}

// ownSpacing finds an order that comes round after another number of moves, which like moves would hide.
func (p placing) ownSpacing(other placing) string {
	// An order that comes only at the start and at the end has the whole run between.
	const leastToRecur = 3
	hasRepeated := other.order.count > 2*len(p.spacings) || other.axis.moves >= p.axis.moves
	if min(p.order.count, other.order.count) < leastToRecur || !hasRepeated || !p.order.recurs || !other.order.recurs {
		return ""
	}
	for _, spacing := range slices.Sorted(maps.Keys(p.spacings)) {
		if spacing > 0 && other.spacings[spacing] == 0 {
			return fmt.Sprintf("only %s sends it again after %s (frame %d)", p.run, text.Count(spacing, "move"), p.spacings[spacing])
		}
	}
	return ""
}

// otherCount finds an order that keeps its distance neither from the start nor from the end.
func (c *comparison) otherCount(a, b placing) string {
	keepsOne := a.first == b.first || a.axis.moves-a.last == b.axis.moves-b.last
	if keepsOne || a.order.count != b.order.count || c.beginsElsewhere {
		return ""
	}
	return fmt.Sprintf("it first comes after %s in A, and after %d in B", text.Count(a.first, "move"), b.first)
}
