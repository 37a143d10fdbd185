package main

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/scene"
)

type clashCommand struct {
	Input     string  `arg:"" name:"scene" help:"A scene, or any file with several objects."`
	Output    string  `short:"o" placeholder:"PICTURE" help:"Also draw the moment of the first contact, with the place marked."`
	Tolerance float64 `placeholder:"D" help:"Count gaps and overlaps smaller than D as touch (default: a millionth of the smaller object)."`
	Fail      bool    `help:"Exit with status 1 if there is a contact. Objects that only rest against each other pass."`
	FailOn    string  `placeholder:"KIND" help:"Like --fail, for contacts of this kind or worse: resting, touching or overlapping."`
	Clearance bool    `help:"Also report the least distance between each pair of objects, with when and where it occurs."`
	Within    float64 `placeholder:"D" help:"Like --clearance, for the pairs that come within D of each other."`
}

// Help is the text of --help.
func (*clashCommand) Help() string {
	return `Checks every pair of objects from time 0 to 1. A pair is resting if it touches from the start and never
overlaps, touching if it meets later and never overlaps, and otherwise overlapping.

Examples:

  hewn clash assembly.yaml
  hewn clash assembly.yaml -o clash.png
  hewn clash assembly.yaml --fail-on overlapping --tolerance 0.01
  hewn clash assembly.yaml --clearance`
}

// contactReport is a contact as --json gives it.
type contactReport struct {
	A         string     `json:"a"`
	B         string     `json:"b"`
	Time      float64    `json:"time"`
	Point     [3]float64 `json:"point"`
	Kind      string     `json:"kind"`
	Tolerance float64    `json:"tolerance"`
	Unsure    bool       `json:"unsure,omitempty"`
}

// threshold returns the mildest kind of contact that fails the run, or 0 if none does.
func (c *clashCommand) threshold() (scene.ContactKind, error) {
	for kind := scene.Resting; kind <= scene.Overlapping; kind++ {
		if c.FailOn == kind.String() || c.FailOn == "" && c.Fail && kind == scene.Touching {
			return kind, nil
		}
	}
	if c.FailOn != "" {
		return 0, usagef("--fail-on must be resting, touching or overlapping, not %q", c.FailOn)
	}
	return 0, nil
}

func (c *clashCommand) run(j *job) error {
	threshold, err := c.threshold()
	if err != nil {
		return err
	}
	if !(c.Tolerance >= 0) || math.IsInf(c.Tolerance, 0) {
		return usagef("--tolerance must be a distance, and not negative")
	}
	if !(c.Within >= 0) {
		return usagef("--within must be a distance, and not negative")
	}
	if c.Output != "" {
		if _, err := pictureFormat(c.Output); err != nil {
			return err
		}
		if err := j.checkOutput(c.Output); err != nil {
			return err
		}
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	if len(s.Objects) < 2 {
		j.warn(inFile(c.Input, fmt.Errorf("there are no pairs to check; list each part under objects in a scene file")))
	}
	contacts, err := stats.Stage(j.ctx, "evaluate", func() ([]scene.Contact, error) {
		return s.Clash(j.ctx, scene.ClashOptions{Tolerance: c.Tolerance, Progress: j.progress("checking pairs")})
	})
	if err != nil {
		return inFile(c.Input, err)
	}
	if c.Output != "" {
		still, err := s.ShowContacts(j.ctx, contacts)
		if err != nil {
			return inFile(c.Input, err)
		}
		if err := j.picture(c.Output, still); err != nil {
			return err
		}
	}
	c.report(j, s, contacts)
	if c.Clearance || c.Within > 0 {
		clearances, err := stats.Stage(j.ctx, "evaluate", func() ([]scene.Clearance, error) {
			return s.Clearances(j.ctx, scene.ClearanceOptions{Within: c.Within, Progress: j.progress("measuring clearances")})
		})
		if err != nil {
			return inFile(c.Input, err)
		}
		c.reportClearances(j, s, clearances)
	}
	failed := 0
	for _, contact := range contacts {
		if threshold != 0 && contact.Kind >= threshold {
			failed++
		}
	}
	if failed > 0 {
		return inFile(c.Input, fmt.Errorf("%s failed the check", pairCount(failed)))
	}
	return nil
}

func pairCount(n int) string {
	if n == 1 {
		return "1 pair"
	}
	return fmt.Sprintf("%d pairs", n)
}

// doubted marks the text of a result that is not sure.
func doubted(text string, unsure bool) string {
	if unsure {
		return text + "?"
	}
	return text
}

// pointText leaves out the digits of a point that are below its precision.
func pointText(p geom.Vec3, precision float64) string {
	step := cmp.Or(math.Pow(10, math.Ceil(math.Log10(precision))), 1)
	shown := func(x float64) float64 { return math.Round(x/step)*step + 0 }
	return fmt.Sprintf("(%.7g, %.7g, %.7g)", shown(p.X), shown(p.Y), shown(p.Z))
}

func (c *clashCommand) report(j *job, s *scene.Scene, contacts []scene.Contact) {
	met, resting := []contactReport{}, []contactReport{}
	var rows table
	if len(contacts) > 0 {
		rows = table{{"time", "kind", "a", "b", "point"}}
	}
	for _, contact := range contacts {
		r := contactReport{s.ObjectName(contact.A), s.ObjectName(contact.B), contact.Time, contact.Point.Array(),
			contact.Kind.String(), contact.Tolerance, contact.Unsure}
		if contact.Kind == scene.Resting {
			resting = append(resting, r)
		} else {
			met = append(met, r)
		}
		if contact.Unsure {
			j.warn(inFile(c.Input, fmt.Errorf("%s and %s pass too close to be sure of, and are taken to meet; try a greater --tolerance", r.A, r.B)))
		} else if c.Tolerance > 0 && contact.Tolerance > c.Tolerance {
			j.warn(inFile(c.Input, fmt.Errorf("%s and %s could only be compared to within %.2g", r.A, r.B, contact.Tolerance)))
		}
		rows = append(rows, []string{fmt.Sprintf("%.5f", r.Time), doubted(r.Kind, r.Unsure), input.Safe(r.A), input.Safe(r.B), pointText(contact.Point, r.Tolerance)})
	}
	var text strings.Builder
	rows.alignLeft(&text)
	j.detail("objects", len(s.Objects))
	j.detail("contacts", met)
	j.detail("resting", resting)
	j.printf("%s%s in contact, %s resting\n", &text, pairCount(len(met)), pairCount(len(resting)))
}
