// How the view moves. It starts at the scene's camera. While the model turns, the view glides to
// one that frames it. The keys turn and zoom on top of that, and the arrows keep it on the screen.
#pragma once

#include "picture/view.h"
#include "system/keys.h"

// Works out the two views. The turn and the zoom stay as they are.
void aim_at(const Scene *scene);
// Goes back to the scene's camera.
void reset_motion(void);
// For a camera that turns out to see nothing. False if it is not the one in use.
bool give_up_camera(void);

void set_turning(bool is_on);
bool is_turning(void);
// Turns the model by the time since the last picture.
// Returns whether that has completed a turn.
bool advance(void);
// Shows the framed model at this point of a turn.
void turn_to(Angle angle);
// Obeys a key that moves the view. Any other key only stops the turning.
void steer(Key key);

View current_view(void);
