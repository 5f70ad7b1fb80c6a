META
key;value
description;max-cost violates discount: the election before the change
num_projects;2
num_votes;1
budget;2
vote_type;approval
PROJECTS
project_id;cost;votes;name
a;2;1;a
b;2;1;b
VOTES
voter_id;vote
1;a,b
