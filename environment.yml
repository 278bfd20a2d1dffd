# In a clone: conda env create -f environment.yml && conda activate levyviz && levyviz
name: levyviz
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - bokeh>=3.9,<4
  - holoviews>=1.23,<2
  - jinja2>=3.1
  - latex2mathml>=3.77
  - markdown-it-py>=3
  - markupsafe>=2.1
  - matplotlib-base>=3.9
  - mdit-py-plugins>=0.4
  - nh3>=0.2.17
  - numpy>=2
  - openpyxl>=3.1
  - panel>=1.9,<2
  - param>=2.1,<3
  - psutil>=5.9
  - scipy>=1.13
  - segno>=1.6
  - threadpoolctl>=3.5
  - tornado>=6.4
  - tqdm>=4.66
  - pip:
      - .
