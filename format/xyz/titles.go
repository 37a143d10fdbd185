package xyz

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// titles are the names of the columns as they are written.
type titles []string

// Each triple lists the keys that its three columns go by, the surest first.
var (
	positionTitles = [3]string{
		"x points0 easting east posx positionx pointx xcoord coordx xm xmm e longitude lon long lng",
		"y points1 northing north posy positiony pointy ycoord coordy ym ymm n latitude lat",
		"z points2 elevation elev posz positionz pointz zcoord coordz zm zmm height altitude alt ele h",
	}
	normalTitles = [3]string{"nx normalx normals0", "ny normaly normals1", "nz normalz normals2"} //nolint:misspell // normal_y
	colorTitles  = [3]string{"red r rf rgb0 rgba0 colors0", "green g gf rgb1 rgba1 colors1", "blue b bf rgb2 rgba2 colors2"}
)

func titlesOf(heading []byte) (all titles) {
	d := dialectOf(heading, heading)
	if d.blankEndsText && bytes.Count(heading, []byte(",")) >= 2 { // titles have blanks, but no decimal commas
		d = &dialect{separators: [256]bool{',': true}}
	}
	for _, c := range d.split(nil, heading) {
		if title := string(c.in(heading)); len(all) == 0 || title == "" || key(title) != "" || !strings.ContainsAny(title, "([") {
			all = append(all, title) // unless it is the unit of the one before
		}
	}
	return all
}

// key returns the letters and digits of a title in lower case, without any unit in brackets.
func key(title string) string {
	if at := strings.IndexAny(title, "(["); at >= 0 {
		title = title[:at]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, title)
}

// find returns the columns of a triple, or nil unless all three are there.
func (all titles) find(wanted [3]string) triple {
	keys := make([]string, len(all))
	for i, title := range all {
		keys[i] = key(title)
	}
	var found triple
	for _, names := range wanted {
		for name := range strings.FieldsSeq(names) {
			if column := slices.Index(keys, name); column >= 0 {
				found = append(found, column)
				break
			}
		}
	}
	if len(found) < 3 {
		return nil
	}
	return found
}

// isIndex reports whether a title is that of a column that numbers the rows.
func isIndex(title string) bool {
	return slices.Contains([]string{"", "unnamed0", "index", "id", "point", "pointid"}, key(title))
}

// isGeneric reports whether a title only numbers its column, as pandas, R and spreadsheets do.
func isGeneric(title string) bool {
	return slices.Contains([]string{"", "v", "x", "column", "field"}, strings.TrimRight(key(title), "0123456789"))
}
