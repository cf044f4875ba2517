// Package words phrases names, counts and times for people.
package words

import (
	"fmt"
	"strings"
	"time"
)

// Arithmetic words the name of a rung.
func Arithmetic(name string) string {
	switch {
	case name == "double":
		return "double-double"
	case strings.Trim(name, "0123456789") == "":
		return name + " bits"
	}
	return name
}

// Time gives d in milliseconds or in seconds.
func Time(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// Plural counts a noun whose plural takes an s.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// List words each element, and puts commas between them.
func List[E any](list []E, word func(E) string) string {
	words := make([]string, len(list))
	for k, element := range list {
		words[k] = word(element)
	}
	return strings.Join(words, ", ")
}
