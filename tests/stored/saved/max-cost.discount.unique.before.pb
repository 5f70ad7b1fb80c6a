META
key;value
description;max-cost violates discount: the election before the change
num_projects;3
num_votes;2
budget;4
vote_type;approval
PROJECTS
project_id;cost;votes;name
a;2;2;a
b;1;1;b
c;4;1;c
VOTES
voter_id;vote
1;a,b
2;a,c
