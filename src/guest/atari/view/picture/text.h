// Pages of text. Without a ROM there is no font, so this has its own.
#pragma once

// Shows a title and a text, whose lines are broken at spaces and at '\n'.
void show_page(const char *title, const char *text);
// Draws a line of text at the top left of the picture that is being drawn.
void draw_caption(const char *text);
