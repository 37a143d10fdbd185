package session

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hewn3d/hewn/internal/customizer"
)

// dragRest is how long a dragged slider must rest for the work on an earlier value to be cancelled.
const dragRest = 300 * time.Millisecond

// tuning is what the user has made of one file.
type tuning struct {
	cache      *customizer.Cache
	parameters []customizer.Parameter
	// values holds those that the user has set.
	values map[string]customizer.Value
	// changed is when values last changed, or zero once a reading has begun with them.
	changed time.Time
	// set is the parameter set that was last loaded or saved, and strayed tells of a change since.
	set     string
	strayed bool
	// folded has the keys of groups, and hiddenObjects those of objects.
	folded, hiddenObjects map[string]bool
	// exportDue is set while an export waits for the model.
	exportDue bool
}

func newTuning(set string) tuning {
	return tuning{
		cache: &customizer.Cache{}, values: map[string]customizer.Value{}, set: set,
		folded: map[string]bool{}, hiddenObjects: map[string]bool{},
	}
}

// parameter returns the named parameter with the value that the user sees, unless an edit has removed it.
func (t *tuning) parameter(name string) (customizer.Parameter, bool) {
	i := slices.IndexFunc(t.parameters, func(p customizer.Parameter) bool { return p.Name == name })
	if i < 0 {
		return customizer.Parameter{}, false
	}
	return t.current(t.parameters[i]), true
}

func (t *tuning) current(p customizer.Parameter) customizer.Parameter {
	if v, set := t.values[p.Name]; set && p.Accepts(v) {
		p.Value = v
	}
	return p
}

// adopt takes the parameters of a reading. A value that was edited in the text replaces the user's.
func (t *tuning) adopt(parameters []customizer.Parameter) {
	for _, p := range parameters {
		if _, set := t.values[p.Name]; !set {
			continue
		}
		if before, known := t.parameter(p.Name); known && before.Default != p.Default {
			delete(t.values, p.Name)
			t.changed = time.Now()
		}
	}
	t.parameters = parameters
}

func (t *tuning) assign(p customizer.Parameter, v customizer.Value) {
	if v != p.Value {
		t.values[p.Name] = v
		t.changed = time.Now()
		t.strayed = true
	}
}

// assignNumber sets a parameter, or a component of it, to the nearest number in its range.
func (t *tuning) assignNumber(p customizer.Parameter, index int, x float64) {
	v := p.Value
	*component(&v, index) = max(p.Min, min(x, p.Max))
	t.assign(p, v)
}

func component(v *customizer.Value, index int) *float64 {
	if v.Type == customizer.Vector {
		return &v.Vector[index]
	}
	return &v.Number
}

// stepOf returns the model's step or else, as OpenSCAD has it, the last decimal place of the default and the bounds.
func stepOf(p customizer.Parameter, index int) float64 {
	place, _ := strconv.ParseFloat("1e-"+strconv.Itoa(decimals(*component(&p.Default, index), p.Min, p.Max)), 64) // it is a number
	return cmp.Or(p.Step, place)
}

// decimals returns the most digits that any of the numbers has after its point.
func decimals(numbers ...float64) (most int) {
	for _, x := range numbers {
		_, fraction, _ := strings.Cut(numeral(x), ".")
		most = max(most, len(fraction))
	}
	return most
}

func numeral(x float64) string { return customizer.Value{Number: x}.String() }

// stepped returns from + count × step as decimal arithmetic would: 0.3, not 0.30000000000000004.
func stepped(from, count, step float64) float64 {
	x, _ := strconv.ParseFloat(strconv.FormatFloat(from+count*step, 'f', decimals(from, step), 64), 64) // it is a number
	return cmp.Or(x, 0)                                                                                 // not -0
}

// followValues reads the model again once the values have changed. While a slider keeps moving, the
// reading under way may finish, or else a model that is slower than the mouse would never be seen.
func (s *Session) followValues(now time.Time) {
	if s.changed.IsZero() {
		return
	}
	if s.tasks[loading] == nil || s.mouse.grip != onPanel || now.Sub(s.changed) >= dragRest {
		s.read()
	}
}
