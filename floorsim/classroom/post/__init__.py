"""What a class's connection carries besides the class: copies of a trainee's own work, homework, and its results.

`letters` has the messages. The host's side is `office` and `parcels`, and the laptop's is the rest.
It may import after, room, net, records and the layers below them.
"""
