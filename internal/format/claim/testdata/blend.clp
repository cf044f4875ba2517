Optimal - objective value       36.411765
      0 CORN           3.2058824                       0
      1 SOY            2.9411765          -4.4408921e-16
      2 OATS           2.3529412           4.4408921e-16
      3 SALT                   0               17.372549
      4 WHEY                 1.5              -3.9215686
