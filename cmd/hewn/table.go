package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// shownDigits is the number of significant digits in a text report. --json gives them all.
const shownDigits = 7

// rounded formats x for people: to shownDigits digits of the scale of the numbers that it belongs with,
// and no finer than the rounding noise of a computation on numbers of some magnitude.
func rounded(x, scale, magnitude float64) string {
	step := math.Pow(10, max(math.Floor(math.Log10(math.Abs(scale)))+1-shownDigits, math.Ceil(math.Log10(tolerance.Strict*magnitude))))
	if x == 0 || math.Abs(x) < step/2 {
		return "0"
	}
	if step > 0 && !math.IsInf(x, 0) {
		step = min(step, 1) // zeros before the point would look exact
		x = math.Round(x/step) * step
	}
	return strconv.FormatFloat(x, 'g', 13, 64)
}

// table is rows of cells.
type table [][]string

// alignLeft prints the table with each column's cells starting at the same place.
func (t table) alignLeft(w io.Writer) {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range t {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	_ = columns.Flush() // reports are printed to memory
}

// alignNumbers prints a table under its row of headings, with the decimal points of each column of
// numbers in line. It changes the cells.
func (t table) alignNumbers(w io.Writer) {
	for column := range t[0] {
		if _, err := strconv.ParseFloat(t[1][column], 64); err != nil {
			continue
		}
		points := []int{0}
		for _, row := range t[1:] {
			points = append(points, strings.IndexAny(row[column]+".", ".e"))
		}
		last := slices.Max(points)
		points[0] = min(len(t[0][column]), last) // a heading ends over the units, if it is that short
		for i, row := range t {
			row[column] = strings.Repeat(" ", last-points[i]) + row[column]
		}
	}
	t.alignLeft(w)
}
