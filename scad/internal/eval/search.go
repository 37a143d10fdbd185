package eval

import (
	"math"
	"strings"

	"github.com/hewn3d/hewn/scad/internal/value"
)

// lookup interpolates in a table of pairs, which need not be sorted.
func lookup(m *machine, s *site, args []value.Value) value.Value {
	if len(args) != 2 || !args[0].IsNumber() || math.IsNaN(args[0].Float()) || math.IsInf(args[0].Float(), 0) {
		return m.misused(s, "a finite number and a table", args...)
	}
	key, rows := args[0].Float(), args[1].Items()
	var below, above, row [2]float64
	if len(rows) == 0 || !rows[0].Floats(below[:]) {
		return value.Undef()
	}
	m.Charge(len(rows))
	above = below
	for _, item := range rows[1:] {
		if !item.Floats(row[:]) {
			continue
		}
		if row[0] <= key && (row[0] > below[0] || below[0] > key) {
			below = row
		}
		if row[0] >= key && (row[0] < above[0] || above[0] < key) {
			above = row
		}
	}
	switch {
	case key <= below[0]:
		return value.Number(above[1])
	case key >= above[0]:
		return value.Number(below[1])
	}
	t := (key - below[0]) / (above[0] - below[0])
	return value.Number(float64(above[1]*t) + float64(below[1]*(1-t)))
}

// query is a call of search.
type query struct {
	*machine
	rows []value.Value
	// most is the number of matches wanted for each key, or 0 for all.
	most, column int
}

func search(m *machine, s *site, args []value.Value) value.Value {
	if len(args) < 2 {
		return m.misused(s, "what to look for, and where", args...)
	}
	count := func(i, fallback int) int {
		if i >= len(args) {
			return fallback
		}
		if x := args[i].Float(); args[i].IsNumber() && x > 0 {
			return int(min(x, math.MaxInt32))
		}
		return 0
	}
	keys, table := args[0], args[1]
	q := query{m, table.Items(), count(2, 1), count(3, 0)}
	var results []value.Value
	switch {
	case keys.IsNumber():
		return q.Own(value.List(q.find(func(row value.Value) bool { return q.holds(row, keys) })))
	case keys.IsList():
		for _, key := range keys.Items() {
			if found := q.find(func(row value.Value) bool { return q.holds(row, key) }); q.most == 1 && len(found) == 1 {
				results = append(results, found[0])
			} else {
				results = append(results, q.Own(value.List(found)))
			}
		}
		return q.Own(value.List(results))
	case keys.IsString():
		return q.characters(s, keys, table)
	}
	return value.Undef()
}

// characters looks for each character of a string, in a string or at the start of a table's cells.
func (q query) characters(s *site, keys, table value.Value) value.Value {
	if table.IsString() {
		q.rows = q.Characters(table)
	}
	var results []value.Value
	for _, key := range q.Characters(keys) {
		short := false
		found := q.find(func(row value.Value) bool {
			if !table.IsString() {
				if len(row.Items()) <= q.column {
					short = true
					return false
				}
				row = row.Items()[q.column]
				if !row.IsString() {
					row = q.Str([]value.Value{row})
				}
			}
			return strings.HasPrefix(row.Text(), key.Text())
		})
		switch {
		case short:
			q.warnf(s.pos, "search needs every row of its table to be a list with a column %d", q.column)
			return value.List(nil)
		case q.most == 1:
			results = append(results, found...)
		default:
			results = append(results, q.Own(value.List(found)))
		}
	}
	return q.Own(value.List(results))
}

func (q query) holds(row, key value.Value) bool {
	if cells := row.Items(); q.column < len(cells) && q.Equal(cells[q.column], key) {
		return true
	}
	return q.column == 0 && q.Equal(row, key)
}

// find returns the indices of the rows that match.
func (q query) find(matches func(row value.Value) bool) (found []value.Value) {
	for i, row := range q.rows {
		if matches(row) {
			found = append(found, value.Number(float64(i)))
			if len(found) == q.most {
				break
			}
		}
	}
	q.Charge(1 + len(found))
	q.step()
	return found
}
