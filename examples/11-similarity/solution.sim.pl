cosy/1 ~ snug/1 = 0.9.
metro ~ tram = 0.7.
tram ~ bus = 0.8.
~tnorm = godel.
