package main

import (
	"fmt"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
)

// clearanceReport is a pair's least clearance as --json gives it.
type clearanceReport struct {
	A         string     `json:"a"`
	B         string     `json:"b"`
	Clearance float64    `json:"clearance"`
	AtLeast   float64    `json:"at_least"`
	Time      float64    `json:"time"`
	Point     [3]float64 `json:"point"`
	Unsure    bool       `json:"unsure,omitempty"`
}

func (c *clashCommand) reportClearances(j *job, s *scene.Scene, clearances []scene.Clearance) {
	reports := []clearanceReport{}
	rows := table{{"clearance", "at least", "time", "a", "b", "point"}}
	for _, found := range clearances {
		r := clearanceReport{s.ObjectName(found.A), s.ObjectName(found.B), found.Distance, found.AtLeast, found.Time, found.Point.Array(), found.Unsure}
		reports = append(reports, r)
		if r.Unsure {
			j.warn(inFile(c.Input, fmt.Errorf("the search for the least clearance of %s and %s did not finish", r.A, r.B)))
		}
		rows = append(rows, []string{doubted(fmt.Sprintf("%.5g", r.Clearance), r.Unsure), fmt.Sprintf("%.5g", r.AtLeast), fmt.Sprintf("%.5f", r.Time),
			input.Safe(r.A), input.Safe(r.B), pointText(found.Point, max(found.Point.MaxAbs(), r.Clearance)/1e6)})
	}
	j.detail("clearances", reports)
	if len(reports) > 0 {
		var text strings.Builder
		rows.alignLeft(&text)
		j.printf("\n%s", &text)
	}
}
