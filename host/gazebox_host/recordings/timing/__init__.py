"""Works out a recording's rate and gaps.

A gap keeps its length, so that later times stay true. A packet counter is believed first, and the times add
what it cannot show. Samples lost from inside a burst can only be placed at its edge. With no counter and no
stated rate, slight or very even loss can pass for a lower rate, so what cannot be placed is said in a note.
"""
